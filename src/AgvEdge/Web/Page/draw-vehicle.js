// What moves on the map: the trail, the ranges, the vehicle and the truth.

const TRAIL_SECONDS = 60;
const LABEL_SCALE = 25;

export const isPlaced = point => Number.isFinite(point?.x);

function onSite(pose, { x, y }) {
  const [cos, sin] = [Math.cos(pose.yaw), Math.sin(pose.yaw)];
  return { x: pose.x + cos * x - sin * y, y: pose.y + sin * x + cos * y };
}

/** It breaks where there was no pose. */
export function drawTrail(pen, view, history, pose) {
  const pieces = [[]];
  for (const point of [...history.filter(second => second.age <= TRAIL_SECONDS), pose]) {
    if (isPlaced(point)) {
      pieces.at(-1).push(view.toScreen(point));
    } else {
      pieces.push([]);
    }
  }
  pieces.forEach(piece => pen.line(piece, { stroke: "quiet", width: 2.5, dash: [2.5, 3.5] }));
}

export function drawRanges(pen, view, site, { pose, ranges }) {
  for (const range of [...ranges].sort((a, b) => b.used - a.used)) {
    const ends = [onSite(pose, site.tags[range.tag]), site.anchors[range.anchor]].map(end => view.toScreen(end));
    pen.line(ends, range.used ? { stroke: "range" } : { stroke: "unreliable", width: 2, dash: [7, 5] });
  }
}

export function drawVehicle(pen, view, tags, pose, colour) {
  const centre = view.toScreen(pose);
  const pixel = point => view.toScreen(onSite(pose, point));

  // The vehicle's outline is not known, so it is drawn as the box round its tags.
  const [xs, ys] = ["x", "y"].map(axis => [0, ...tags.map(tag => tag[axis])]);
  const [back, front, right, left] = [Math.min(...xs), Math.max(...xs), Math.min(...ys), Math.max(...ys)];
  const outline = [[back, left], [front, left], [front, right], [back, right], [back, left]].map(([x, y]) => pixel({ x, y }));
  pen.line(outline, { fill: "card", opacity: 0.5, stroke: colour, width: 2 });

  // The arrowhead keeps its size on the screen, so the vehicle can be found at any scale.
  const arrow = [[4, 7], [18, 0], [4, -7], [4, 7]].map(([x, y]) => pixel({ x: front + x / view.scale, y: y / view.scale }));
  pen.line(arrow, { fill: colour, stroke: "card" });
  pen.circle(centre, pose.bound * view.scale, { fill: colour, opacity: 0.2, stroke: colour, width: 1.5 });

  for (const tag of tags) {
    const [x, y] = pixel(tag);
    pen.circle([x, y], Math.min(1 + view.scale / 4, 4), { fill: "ink", stroke: "card" });
    if (view.scale >= LABEL_SCALE) {
      pen.text(tag.id, x, y - 12, "ink", "center");
    }
  }
}

export function drawTruth(pen, view, truth) {
  const [x, y] = view.toScreen(truth);
  pen.line([[x - 6, y], [x + 6, y]], { stroke: "ink", width: 1.5 });
  pen.line([[x, y - 6], [x, y + 6]], { stroke: "ink", width: 1.5 });
}

export function drawLastKnown(pen, view, place) {
  const [x, y] = view.toScreen(place);
  pen.circle([x, y], 11, { fill: "card", stroke: "lost", width: 2, dash: [4, 3] });
  pen.text("?", x, y, "lost", "center");
  pen.text("last seen", x, y + 21, "lost", "center");
}
