// Turns dragging, pinching, the wheel and keys into pan(right, down) and zoom(factor, pixel).

export const ZOOM_STEP = 1.5;
const KEY_PIXELS = 50;
const ARROWS = { ArrowLeft: [1, 0], ArrowRight: [-1, 0], ArrowUp: [0, 1], ArrowDown: [0, -1] };
const ZOOM_KEYS = { "+": ZOOM_STEP, "=": ZOOM_STEP, "-": 1 / ZOOM_STEP };

export function listenForGestures(element, { pan, zoom }) {
  const pointers = new Map();
  const pixelOf = event => [event.offsetX, event.offsetY];
  const grip = () => {
    const [a, b = a] = pointers.values();
    return { middle: [(a[0] + b[0]) / 2, (a[1] + b[1]) / 2], spread: Math.hypot(a[0] - b[0], a[1] - b[1]) };
  };

  element.addEventListener("pointerdown", event => {
    if (event.button === 0) {
      element.setPointerCapture(event.pointerId);
      pointers.set(event.pointerId, pixelOf(event));
    }
  });
  element.addEventListener("pointermove", event => {
    if (!pointers.has(event.pointerId)) {
      return;
    }
    const before = grip();
    pointers.set(event.pointerId, pixelOf(event));
    const after = grip();
    pan(after.middle[0] - before.middle[0], after.middle[1] - before.middle[1]);
    if (before.spread > 0 && after.spread > 0) {
      zoom(after.spread / before.spread, after.middle);
    }
  });
  for (const end of ["pointerup", "pointercancel"]) {
    element.addEventListener(end, event => pointers.delete(event.pointerId));
  }

  element.addEventListener("wheel", event => {
    event.preventDefault();
    const pixels = event.deltaY * (event.deltaMode === WheelEvent.DOM_DELTA_PIXEL ? 1 : 30);
    zoom(Math.exp(-pixels / 400), pixelOf(event));
  }, { passive: false });

  element.addEventListener("keydown", event => {
    if (event.ctrlKey || event.metaKey || event.altKey) {
      return;
    }
    if (event.key in ARROWS) {
      event.preventDefault();
      pan(...ARROWS[event.key].map(direction => direction * KEY_PIXELS));
    } else if (event.key in ZOOM_KEYS) {
      zoom(ZOOM_KEYS[event.key]);
    }
  });
}
