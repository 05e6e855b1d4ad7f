export interface Size {
  columns: number;
  rows: number;
  /** In pixels, which programs that draw images ask for. */
  width?: number;
  height?: number;
}
