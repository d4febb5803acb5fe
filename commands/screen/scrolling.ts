// Which part of a long list, or of a long line, is in sight.

/** Where a list of `count` rows, now scrolled to `top`, must start for the row `wanted` to be among `height`. */
export function scrollTo(wanted: number, top: number, height: number, count: number): number {
  return Math.max(0, wanted - height + 1, Math.min(top, wanted, count - height));
}

/** Where a key moves a selection in a list, or undefined if it is not such a key. */
export function moveInList(key: string, index: number, count: number, pageRows: number): number | undefined {
  const steps: Partial<Record<string, number>> = {
    up: -1,
    "ctrl-p": -1,
    down: 1,
    "ctrl-n": 1,
    pageup: -pageRows,
    pagedown: pageRows,
    home: -count,
    end: count,
  };
  const step = steps[key];
  return step === undefined ? undefined : Math.max(0, Math.min(count - 1, index + step));
}

/** How far to scroll a line for `column` to be in sight. It moves by half a width at a time, so that the line holds still while one types. */
export function sidewaysShift(column: number, width: number): number {
  const step = Math.max(1, Math.floor(width / 2));
  return column < width - 1 ? 0 : (Math.floor((column - width + 1) / step) + 1) * step;
}
