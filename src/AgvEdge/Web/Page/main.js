// Joins the feed to the parts of the page.

import { byId, show } from "./dom.js";
import { showEquipment } from "./equipment.js";
import { Feed } from "./feed.js";
import { showHistory } from "./history.js";
import { SiteMap } from "./map.js";
import { showReadout } from "./readout.js";
import { showVerdict } from "./verdict.js";

const TICK_MS = 250;

const feed = new Feed();
const map = new SiteMap(redraw);
let listedHealth;
let drawPending = false;

function redraw() {
  if (!drawPending) {
    drawPending = true;
    requestAnimationFrame(draw);
  }
}

function draw() {
  drawPending = false;
  const picture = feed.picture();

  // First, so that a fault in anything after it cannot leave an old state standing.
  showVerdict(picture);
  document.body.classList.toggle("stale-pose", picture.stalePose);
  document.body.classList.toggle("stale-health", picture.staleHealth || picture.stalePose);

  if (picture.site) {
    document.title = `${picture.site.vehicleId} · agv-edge`;
    show("vehicle", picture.site.vehicleId);
    show("map-id", `on map ${picture.site.mapId}`);
  }
  if (picture.health !== listedHealth) {
    listedHealth = picture.health;
    showEquipment(listedHealth);
  }
  showReadout(picture);
  showHistory(picture);
  map.draw(picture);
}

byId("anchor-filter").addEventListener("input", () => showEquipment(listedHealth));
addEventListener("resize", redraw);
document.addEventListener("visibilitychange", redraw);

// Data grows stale precisely when nothing arrives, so drawing cannot wait for answers.
setInterval(redraw, TICK_MS);
feed.start(redraw);
