// Figures with their units. One that is missing is a dash, never a zero.

const figure = format => value => (Number.isFinite(value) ? format(value) : "–");

export const count = figure(String);
export const metres = figure(value => `${value.toFixed(2)} m`);
export const signedMetres = figure(value => `${value < 0 ? "−" : "+"}${Math.abs(value).toFixed(2)} m`);
export const degrees = figure(radians => `${(radians * 180 / Math.PI).toFixed(1)}°`);
export const speed = figure(value => `${value.toFixed(2)} m/s`);
export const rate = figure(value => `${value.toFixed(1)}/s`);
export const percent = figure(share => `${Math.round(share * 100)}%`);
export const age = figure(seconds => (seconds < 10 ? `${seconds.toFixed(1)} s` : duration(seconds)));

export function duration(seconds) {
  if (seconds < 120) {
    return `${Math.round(seconds)} s`;
  }
  return seconds < 7200 ? `${Math.round(seconds / 60)} min` : `${Math.round(seconds / 3600)} h`;
}
