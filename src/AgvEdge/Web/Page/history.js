// The last minutes: a strip of bounds and states, and the interruptions in words.

import { byId, fill, setLine } from "./dom.js";
import { duration, metres } from "./format.js";
import { explain, interruptionsIn, isStop, LEVELS, SPAN_SECONDS } from "./interruptions.js";
import { Pen } from "./pen.js";

const MAX_INTERRUPTIONS = 4;
const LEVEL_PIXELS = 6;

export function showHistory({ site, health, healthAge, staleHealth }) {
  const seconds = (health?.history ?? []).map(second => ({ ...second, age: second.age + healthAge }));
  drawStrip(seconds.filter(second => second.age <= SPAN_SECONDS), site?.alertLimit ?? 1);
  listInterruptions(seconds, site?.advice, staleHealth);
}

function drawStrip(seconds, limit) {
  const pen = new Pen(byId("strip"));
  const floor = pen.height - 16;
  const zero = floor - LEVELS.lost * LEVEL_PIXELS - 4;
  const step = pen.width / SPAN_SECONDS;
  const xAt = age => pen.width - age * step;

  // One wild bound must not flatten the rest, so the scale ends a little above the limit.
  const yAt = bound => zero - Math.min(bound / (1.3 * limit), 1) * (zero - 2);

  pen.box(0, zero, pen.width, 1, "line");
  pen.box(0, floor, pen.width, 1, "line");
  pen.line([[0, yAt(limit)], [pen.width, yAt(limit)]], { stroke: "quiet", dash: [4, 4] });
  seconds.forEach((second, index) => {
    const [x, height] = [xAt(second.age), LEVELS[second.state] * LEVEL_PIXELS];
    pen.box(Math.floor(x - step), floor - height, Math.ceil(step) + 1, height, second.state);
    if (second.bound !== null) {
      const before = seconds[index - 1]?.bound ?? second.bound;
      pen.line([[x - step, yAt(before)], [x, yAt(second.bound)]], { stroke: "range", width: 2 });
    }
  });

  pen.text(`limit ${metres(limit)}`, 0, yAt(limit) - 7);
  for (let age = 0; age <= SPAN_SECONDS; age += 60) {
    const align = { 0: "right", [SPAN_SECONDS]: "left" }[age] ?? "center";
    pen.text(age ? `−${age / 60} min` : "now", xAt(age), floor + 10, "quiet", align);
  }
}

function listInterruptions(seconds, advice, stale) {
  // Brief coasting must not push the stop that is being looked for off the list.
  const runs = interruptionsIn(seconds)
    .sort((a, b) => isStop(b) - isStop(a) || a.age - b.age)
    .slice(0, MAX_INTERRUPTIONS)
    .sort((a, b) => a.age - b.age);
  const list = byId("interruptions");
  list.hidden = runs.length === 0 && (stale || seconds.length === 0);
  fill(list, "li", runs.length ? runs : [null], (line, run) => {
    line.dataset.state = run?.worst.state ?? "ok";
    if (run) {
      setLine(line, `${duration(run.age)} ago, up to ${duration(run.length)}: ${run.worst.state}`, explain(run, advice));
    } else {
      setLine(line, "No interruption", `in the last ${duration(seconds.length)}.`);
    }
  });
}
