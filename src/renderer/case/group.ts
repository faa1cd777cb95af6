/** A boundary or a region of a mesh. */
export interface Group {
  kind: 'boundary' | 'region'
  name: string
}
