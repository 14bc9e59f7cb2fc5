import { createRequire } from 'node:module';

// Stands in for string-width in the build. Loading it takes as long as starting Node, and most text never needs it.
let measure;

export default function stringWidth(text) {
  measure ??= createRequire(import.meta.url)('./string-width.cjs').default;
  return measure(text);
}
