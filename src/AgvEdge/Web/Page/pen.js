// Drawing on a canvas in CSS pixels and the style sheet's colours.

export class Pen {
  #style = getComputedStyle(document.documentElement);
  #colours = {};

  /** Clears the canvas and matches it to the screen's pixels. */
  constructor(canvas) {
    [this.width, this.height] = [canvas.clientWidth, canvas.clientHeight];
    canvas.width = Math.round(this.width * devicePixelRatio);
    canvas.height = Math.round(this.height * devicePixelRatio);
    this.context = canvas.getContext("2d");
    this.context.scale(devicePixelRatio, devicePixelRatio);
    Object.assign(this.context, { font: "11px system-ui, sans-serif", textBaseline: "middle", lineJoin: "round" });
  }

  line(points, style) {
    this.context.beginPath();
    points.forEach(([x, y]) => this.context.lineTo(x, y));
    this.#paint(style);
  }

  circle([x, y], radius, style) {
    this.context.beginPath();
    this.context.arc(x, y, radius, 0, 2 * Math.PI);
    this.#paint(style);
  }

  box(x, y, width, height, colour) {
    this.context.fillStyle = this.#colour(colour);
    this.context.fillRect(x, y, width, height);
  }

  /** With a halo, to stay legible across lines. */
  text(text, x, y, colour = "quiet", textAlign = "left") {
    Object.assign(this.context, { textAlign, fillStyle: this.#colour(colour), strokeStyle: this.#colour("card"), lineWidth: 3 });
    this.context.setLineDash([]);
    this.context.strokeText(text, x, y);
    this.context.fillText(text, x, y);
  }

  #paint({ stroke, fill, opacity = 1, width = 1, dash = [] }) {
    const { context } = this;
    if (fill) {
      Object.assign(context, { fillStyle: this.#colour(fill), globalAlpha: opacity });
      context.fill();
      context.globalAlpha = 1;
    }
    if (stroke) {
      Object.assign(context, { strokeStyle: this.#colour(stroke), lineWidth: width });
      context.setLineDash(dash);
      context.stroke();
    }
  }

  #colour(name) {
    return this.#colours[name] ??= this.#style.getPropertyValue(`--${name}`);
  }
}
