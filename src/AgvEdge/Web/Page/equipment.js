// The broker, the tags and the anchors, and the list of what is wrong with them.

import { byId, fill, setLine, setText, show } from "./dom.js";
import { age, count, percent, rate, signedMetres } from "./format.js";

const MAX_ANCHOR_ROWS = 100;
const MAX_PROBLEMS = 12;
const HEARD_SECONDS = 3;
const ORDER = ["faulty", "working", "idle"];

export function showEquipment(health) {
  const tags = (health?.status?.tags ?? []).map(tag => ({ ...tag, ...tagCondition(tag) }));
  const anchors = (health?.status?.anchors ?? []).map(anchor => ({ ...anchor, ...anchorCondition(anchor) }));
  showBroker(health?.broker);
  showProblems(health, tags, anchors);
  showRows("tags", tags, tag => [count(tag.counters.damagedFrame ?? 0)]);
  showAnchors(anchors);
}

function tagCondition(tag) {
  const title = [tag.id, tag.port, tag.protocol, tag.deviceId].filter(Boolean).join(", ");
  const faulty = (condition, advice) => ({ title, kind: "faulty", condition, advice: tag.problem ?? advice });
  if (!tag.connected) {
    return faulty("× unplugged", "Its port is not open. Check the cable.");
  }
  if (tag.silent) {
    return faulty("× silent", "Its ranges are overdue. Check its power and its view of the anchors.");
  }
  return tag.problem ? faulty("! problem") : { title, kind: "working", condition: "ranging" };
}

// Most anchors of a large site are out of reach at any time, which is no fault.
function anchorCondition(anchor) {
  if (anchor.problem) {
    return { kind: "faulty", condition: "! problem" };
  }
  if (anchor.age === null) {
    return { kind: "idle", condition: "never heard" };
  }
  return anchor.age < HEARD_SECONDS ? { kind: "working", condition: "heard" } : { kind: "idle", condition: "not heard" };
}

function showBroker(broker) {
  byId("broker").classList.toggle("faulty", broker?.connected === false);
  const reconnects = broker?.reconnects ? `, reconnects: ${broker.reconnects}` : "";
  show("broker", broker ? `Broker ${broker.address}: ${broker.connected ? "connected" : "not connected"}${reconnects}` : "");
}

function showProblems(health, tags, anchors) {
  const problems = [
    ...(health?.broker.connected === false ? [["Broker", health.broker.fault ?? "It is not connected."]] : []),
    ...tags.filter(tag => tag.advice).map(tag => [`Tag ${tag.id} on ${tag.port}`, tag.advice]),
    ...(health?.status?.problem ? [["Ranges", health.status.problem]] : []),
    ...anchors.filter(anchor => anchor.problem).map(anchor => [`Anchor ${anchor.id}`, anchor.problem]),
  ];
  if (problems.length > MAX_PROBLEMS) {
    const rest = problems.splice(MAX_PROBLEMS - 1);
    problems.push([`${rest.length} more`, "See the table of anchors."]);
  }
  byId("problems").hidden = problems.length === 0;
  fill(byId("problem-list"), "li", problems, (line, [subject, text]) => setLine(line, subject, text));
}

function showAnchors(anchors) {
  const wanted = byId("anchor-filter").value.trim().toLowerCase();
  const rows = anchors
    .filter(anchor => anchor.id.toLowerCase().includes(wanted))
    .sort((a, b) => ORDER.indexOf(a.kind) - ORDER.indexOf(b.kind))
    .slice(0, MAX_ANCHOR_ROWS);
  const heard = anchors.filter(anchor => anchor.age !== null && anchor.age < HEARD_SECONDS).length;
  show("anchor-count", `${heard} of ${anchors.length} heard${rows.length < anchors.length ? `, ${rows.length} listed` : ""}`);
  showRows("anchors", rows, () => []);
}

function showRows(id, devices, moreCells) {
  fill(byId(id), "tr", devices, (row, device) => {
    row.className = device.kind;
    row.title = device.title ?? device.problem ?? device.id;
    const figures = [rate(device.rate), age(device.age), signedMetres(device.residual), percent(device.rejectedShare)];
    fill(row, "td", [device.id, device.condition, ...figures, ...moreCells(device)], setText);
  });
}
