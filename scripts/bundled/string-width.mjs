// Stands in for string-width. Loading it takes as long as starting Node, and most text never needs it.
let measure;

export default function stringWidth(text) {
  measure ??= require('string-width').default;
  return measure(text);
}
