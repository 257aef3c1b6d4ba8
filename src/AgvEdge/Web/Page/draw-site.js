// What stands still on the map: grid, shelves, anchors and the scale bar.

const GRID_PIXELS = 60;
const MAX_LABELS = 120;
const MAX_LABEL_LENGTH = 16;

/** The smallest of 1, 2, 5, 10... metres that is at least so many pixels long. */
function roundStep(view, pixels) {
  const least = pixels / view.scale;
  const decade = 10 ** Math.floor(Math.log10(least));
  return decade * [1, 2, 5, 10].find(factor => factor * decade >= least);
}

const tidy = value => String(Number(value.toFixed(3)));

function gridLines(view) {
  const [low, high] = [view.toSite([0, view.height]), view.toSite([view.width, 0])];
  const step = roundStep(view, GRID_PIXELS);
  const between = (from, to) => Array.from(
    { length: Math.floor(to / step) - Math.ceil(from / step) + 1 }, (_, index) => (Math.ceil(from / step) + index) * step);
  return {
    step,
    columns: between(low.x, high.x).map(x => [x, view.toScreen({ x, y: 0 })[0]]),
    rows: between(low.y, high.y).map(y => [y, view.toScreen({ x: 0, y })[1]]),
  };
}

export function drawFloor(pen, view, shelves) {
  const { columns, rows } = gridLines(view);
  columns.forEach(([, left]) => pen.box(Math.round(left), 0, 1, view.height, "line"));
  rows.forEach(([, top]) => pen.box(0, Math.round(top), view.width, 1, "line"));
  for (const { x0, y0, x1, y1 } of shelves) {
    pen.box(...view.toScreen({ x: x0, y: y1 }), (x1 - x0) * view.scale, (y1 - y0) * view.scale, "shelf");
  }
}

export function drawScale(pen, view) {
  const { step, columns, rows } = gridLines(view);

  // A label cut off by the edge would read as another number.
  columns.filter(([, left]) => left > 50 && left < view.width - GRID_PIXELS).forEach(([x, left]) => pen.text(tidy(x), left + 3, 9));
  rows.filter(([, top]) => top > 25 && top < view.height - 30).forEach(([y, top]) => pen.text(tidy(y), 4, top - 6));

  const [left, right, bottom] = [10, 10 + step * view.scale, view.height - 9];
  pen.line([[left, bottom - 5], [left, bottom], [right, bottom], [right, bottom - 5]], { stroke: "ink", width: 2 });
  pen.text(`${tidy(step)} m`, (left + right) / 2, bottom - 9, "ink", "center");
}

export function drawAnchors(pen, view, { site, live, health }) {
  const heard = new Set(live?.ranges.map(range => range.anchor));
  const faulty = new Set(health?.status?.anchors?.filter(anchor => anchor.problem).map(anchor => anchor.id));
  const shown = site.anchors
    .map(({ id, x, y }, index) => ({ id, at: view.toScreen({ x, y }), heard: heard.has(index), faulty: faulty.has(id) }))
    .filter(anchor => view.shows(anchor.at));
  const crowded = shown.length > MAX_LABELS;
  for (const anchor of shown) {
    const [x, y] = anchor.at;
    const colour = anchor.faulty ? "lost" : anchor.heard ? "ink" : "quiet";
    const size = anchor.heard || anchor.faulty ? 9 : crowded ? 2 : 6;
    pen.box(x - size / 2, y - size / 2, size, size, colour);
    if (anchor.faulty) {
      pen.circle(anchor.at, 10, { stroke: colour, width: 2 });
    }
    if (!crowded || anchor.faulty) {
      const label = anchor.id.length > MAX_LABEL_LENGTH ? `${anchor.id.slice(0, MAX_LABEL_LENGTH)}…` : anchor.id;
      pen.text(label, x, y - (anchor.faulty ? 18 : 12), colour, "center");
    }
  }
}
