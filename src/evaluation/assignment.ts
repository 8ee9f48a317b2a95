/** The largest total of entries that share no row or column, by the Hungarian method with shortest augmenting paths. */
export function bestMatchingTotal(table: readonly (readonly number[])[]): number {
  const gains = table.length <= table[0].length ? table : table[0].map((_, j) => table.map((row) => row[j]));
  const cols = gains[0].length;
  // Column `cols` is a dummy that holds the row being added.
  const rowIn = new Int32Array(cols + 1).fill(-1);
  const [rowPrice, colPrice] = [new Float64Array(gains.length), new Float64Array(cols + 1)];

  /** Grows a tree of tight edges from the dummy until it reaches a free column. */
  function findFreeColumn(cameFrom: Int32Array): number {
    const slack = new Float64Array(cols).fill(Infinity);
    const reached = new Set<number>();
    let col = cols;
    while (rowIn[col] >= 0) {
      reached.add(col);
      const row = rowIn[col];
      let next = -1;
      for (let j = 0; j < cols; j++) {
        if (reached.has(j)) continue;
        const cost = -gains[row][j] - rowPrice[row] - colPrice[j];
        if (cost < slack[j]) [slack[j], cameFrom[j]] = [cost, col];
        if (next < 0 || slack[j] < slack[next]) next = j;
      }
      const step = slack[next];
      for (const j of reached) {
        rowPrice[rowIn[j]] += step;
        colPrice[j] -= step;
      }
      for (let j = 0; j < cols; j++) slack[j] -= step;
      col = next;
    }
    return col;
  }

  for (let row = 0; row < gains.length; row++) {
    rowIn[cols] = row;
    const cameFrom = new Int32Array(cols);
    for (let col = findFreeColumn(cameFrom); col !== cols; col = cameFrom[col]) rowIn[col] = rowIn[cameFrom[col]];
  }
  return rowIn.subarray(0, cols).reduce((total, row, col) => (row < 0 ? total : total + gains[row][col]), 0);
}
