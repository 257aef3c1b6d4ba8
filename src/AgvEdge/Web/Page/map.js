// The map: where it looks, and the order in which its layers are drawn.

import { byId, show } from "./dom.js";
import { drawAnchors, drawFloor, drawScale } from "./draw-site.js";
import { drawLastKnown, drawRanges, drawTrail, drawTruth, drawVehicle, isPlaced } from "./draw-vehicle.js";
import { listenForGestures, ZOOM_STEP } from "./gestures.js";
import { Pen } from "./pen.js";
import { Viewport } from "./viewport.js";

const FOLLOW_SPAN_METRES = 16;

export class SiteMap {
  #view = new Viewport();
  /** "fit", "follow", or "free" once the user has moved it. */
  #mode = "fit";
  #redraw;

  constructor(redraw) {
    this.#redraw = redraw;
    listenForGestures(byId("map"), {
      pan: (right, down) => this.#pan(right, down),
      zoom: (factor, pixel) => this.#zoom(factor, pixel),
    });
    byId("zoom-in").addEventListener("click", () => this.#zoom(ZOOM_STEP));
    byId("zoom-out").addEventListener("click", () => this.#zoom(1 / ZOOM_STEP));
    byId("fit").addEventListener("click", () => this.#enter("fit"));
    byId("follow").addEventListener("click", () => this.#toggleFollow());
  }

  draw(picture) {
    const { site, live, health, stalePose } = picture;
    const pen = new Pen(byId("map"));
    const view = Object.assign(this.#view, { width: pen.width, height: pen.height });
    const history = health?.history ?? [];
    const placed = isPlaced(live?.pose);
    const place = placed ? live.pose : history.findLast(isPlaced);
    byId("truth-key").hidden = !live?.truth;
    byId("map-note").hidden = placed && !stalePose;
    show("map-note", stalePose ? "Not live" : "No pose");
    if (!site) {
      return;
    }

    this.#aim(site, place);
    drawFloor(pen, view, site.shelves);
    drawTrail(pen, view, history, live?.pose);
    if (placed && !stalePose) {
      drawRanges(pen, view, site, live);
    }
    drawAnchors(pen, view, picture);
    if (placed) {
      drawVehicle(pen, view, site.tags, place, stalePose ? "stale" : place.state);
    } else if (place) {
      drawLastKnown(pen, view, place);
    }
    if (live?.truth) {
      drawTruth(pen, view, live.truth);
    }
    drawScale(pen, view);
  }

  #aim(site, place) {
    if (this.#mode === "fit") {
      // The vehicle counts only once it would be out of sight, so that the map holds still.
      this.#view.fit(site.anchors);
      if (place && !this.#view.shows(this.#view.toScreen(place))) {
        this.#view.fit([...site.anchors, place]);
      }
    } else if (this.#mode === "follow" && place) {
      Object.assign(this.#view, { x: place.x, y: place.y });
    }
  }

  #pan(right, down) {
    this.#view.pan(right, down);
    this.#enter("free");
  }

  #zoom(factor, pixel) {
    this.#view.zoom(factor, pixel);
    this.#enter(this.#mode === "follow" ? "follow" : "free");
  }

  #toggleFollow() {
    const view = this.#view;
    if (this.#mode === "fit") {
      view.scale = Math.max(view.scale, Math.min(view.width, view.height) / FOLLOW_SPAN_METRES);
    }
    this.#enter(this.#mode === "follow" ? "free" : "follow");
  }

  #enter(mode) {
    this.#mode = mode;
    ["fit", "follow"].forEach(id => byId(id).setAttribute("aria-pressed", id === mode));
    this.#redraw();
  }
}
