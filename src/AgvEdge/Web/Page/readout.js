// The pose in figures.

import { show } from "./dom.js";
import { count, degrees, metres, speed } from "./format.js";

export function showReadout({ site, live, health }) {
  const pose = live?.pose ?? {};
  show("x", metres(pose.x));
  show("y", metres(pose.y));
  show("yaw", degrees(pose.yaw));
  show("speed", speed(Math.hypot(pose.vx ?? NaN, pose.vy ?? NaN)));
  show("bound", metres(pose.bound));
  show("limit", `limit ${metres(site?.alertLimit)}`);
  show("yaw-bound", degrees(pose.yawBound));
  show("yaw-limit", `limit ${degrees(site?.yawAlertLimit)}`);
  show("ranges", count(pose.ranges));
  show("rejected", `${count(pose.rejected)} rejected`);
  show("sigma", metres(health?.status?.sigma));
}
