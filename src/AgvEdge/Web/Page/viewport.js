// Which part of the site the map shows. A canvas computes in single precision, which cannot hold UTM coordinates to
// better than half a metre, so points are turned into pixels here and never by the canvas's own transform.

const MIN_SCALE = 1e-5;
const MAX_SCALE = 2000;
const MARGIN_PIXELS = 36;
const MIN_SPAN_METRES = 4;

const limited = scale => Math.min(Math.max(scale, MIN_SCALE), MAX_SCALE);

export class Viewport {
  x = 0;
  y = 0;
  /** Pixels to the metre. */
  scale = 10;
  width = 1;
  height = 1;

  toScreen({ x, y }) {
    return [this.width / 2 + (x - this.x) * this.scale, this.height / 2 - (y - this.y) * this.scale];
  }

  toSite([left, top]) {
    return { x: this.x + (left - this.width / 2) / this.scale, y: this.y - (top - this.height / 2) / this.scale };
  }

  shows([left, top]) {
    return left >= 0 && left <= this.width && top >= 0 && top <= this.height;
  }

  pan(right, down) {
    this.x -= right / this.scale;
    this.y += down / this.scale;
  }

  /** The place under the given pixel stays there. */
  zoom(factor, pixel = [this.width / 2, this.height / 2]) {
    const place = this.toSite(pixel);
    this.scale = limited(this.scale * factor);
    const [left, top] = this.toScreen(place);
    this.pan(pixel[0] - left, pixel[1] - top);
  }

  fit(points) {
    const [[x, width], [y, height]] = ["x", "y"].map(axis => {
      const values = points.map(point => point[axis]);
      const [low, high] = [Math.min(...values), Math.max(...values)];
      return [(low + high) / 2, Math.max(high - low, MIN_SPAN_METRES)];
    });
    const scale = limited(Math.min((this.width - 2 * MARGIN_PIXELS) / width, (this.height - 2 * MARGIN_PIXELS) / height));
    Object.assign(this, { x, y, scale });
  }
}
