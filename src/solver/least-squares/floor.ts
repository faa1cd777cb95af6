/** Divergence-free fields weigh (kh)² against the rest of J, and rounding swamps them not far below this k·h. */
export const SMALLEST_KH = 1e-5
