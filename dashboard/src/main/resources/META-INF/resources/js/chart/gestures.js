// @ts-check
/** Turns the mouse, touch and the keyboard into moves of the chart. Positions are shares of the plot's width. */

/**
 * @typedef {object} Moves
 * @property {(share: number) => void} pan
 * @property {(factor: number, anchor: number | null) => void} zoom
 * @property {(share: number | null) => void} point
 * @property {(share: number | null) => void} choose
 * @property {(candles: number) => void} step
 * @property {() => void} home
 * @property {() => void} end
 */

/** A press that moves less than this many pixels is a tap. */
const SLOP = 4;
const PIXELS_PER_WHEEL_LINE = 30;

/** @param {HTMLElement} frame takes the keys @param {HTMLElement} surface the plot @param {Moves} moves */
export function listenForGestures(frame, surface, moves) {
  const shareOf = (/** @type {number} */ x) => (x - surface.getBoundingClientRect().left) / surface.clientWidth;
  /** Where each pointer that is down last was. @type {Map<number, number>} */
  const pressed = new Map();

  surface.onpointerdown = (event) => {
    if (event.button === 0) pressed.set(event.pointerId, event.clientX);
  };
  surface.onpointermove = (event) => {
    const before = event.buttons ? pressed.get(event.pointerId) : undefined;
    if (event.pointerType === 'mouse') moves.point(shareOf(event.clientX));
    if (before === undefined) return;
    if (!surface.classList.contains('dragging') && Math.abs(event.clientX - before) < SLOP) return;
    surface.classList.add('dragging');
    surface.setPointerCapture(event.pointerId);
    pressed.set(event.pointerId, event.clientX);
    const other = [...pressed].find(([id]) => id !== event.pointerId)?.[1];
    if (other === undefined) return moves.pan((before - event.clientX) / surface.clientWidth);
    const spread = (/** @type {number} */ x) => Math.max(20, Math.abs(x - other));
    moves.zoom(spread(before) / spread(event.clientX), shareOf(other));
  };
  surface.onpointerup = surface.onpointercancel = (event) => {
    const onMarker = event.target instanceof Element && event.target.closest('button');
    const tapped = pressed.delete(event.pointerId) && event.type === 'pointerup' && !surface.classList.contains('dragging');
    if (tapped && !onMarker) moves.choose(shareOf(event.clientX));
    if (!pressed.size) surface.classList.remove('dragging');
  };
  surface.onpointerleave = (event) => {
    pressed.delete(event.pointerId);
    moves.point(null);
  };
  surface.addEventListener('wheel', (event) => {
    event.preventDefault();
    const scale = event.deltaMode === WheelEvent.DOM_DELTA_PIXEL ? 1 : PIXELS_PER_WHEEL_LINE;
    if (Math.abs(event.deltaX) > Math.abs(event.deltaY)) moves.pan((event.deltaX * scale) / surface.clientWidth);
    else moves.zoom(Math.exp((event.deltaY * scale) / 600), shareOf(event.clientX));
  }, { passive: false });

  /** @type {Record<string, () => void>} */
  const keys = {
    ArrowLeft: () => moves.step(-1),
    ArrowRight: () => moves.step(1),
    PageUp: () => moves.pan(-0.5),
    PageDown: () => moves.pan(0.5),
    '+': () => moves.zoom(1 / 1.5, null),
    '=': () => moves.zoom(1 / 1.5, null),
    '-': () => moves.zoom(1.5, null),
    Home: moves.home,
    End: moves.end,
    Escape: () => moves.choose(null),
  };
  frame.onkeydown = (event) => {
    if (!keys[event.key] || event.ctrlKey || event.metaKey || event.altKey) return;
    event.preventDefault();
    keys[event.key]();
  };
}
