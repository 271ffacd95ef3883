/** Where a new array's settings start. */
export const NEW_ARRAY = { lookSeconds: [0.00025, 0.016], referenceSeconds: 0.002, overheadSeconds: 0.00025 };
