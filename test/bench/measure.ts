export function median(values: number[]) {
  return values.toSorted((one, other) => one - other)[values.length >> 1];
}
