/** A blank drawing context that counts in CSS pixels, and is as sharp as the screen. */
export function blank(canvas: HTMLCanvasElement): CanvasRenderingContext2D {
  canvas.width = Math.round(canvas.clientWidth * devicePixelRatio);
  canvas.height = Math.round(canvas.clientHeight * devicePixelRatio);
  const context = canvas.getContext('2d');
  if (!context) throw new Error('This browser cannot draw on a canvas.');
  context.scale(devicePixelRatio, devicePixelRatio);
  return context;
}

/** A colour of the style sheet, which follows the light or dark theme. */
export function color(name: 'point' | 'cut' | 'idle' | 'visited' | 'found' | 'search'): string {
  return getComputedStyle(document.documentElement).getPropertyValue(`--${name}`);
}
