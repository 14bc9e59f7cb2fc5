// Stands in for react-devtools-core, which Ink imports and the built program never uses.
export default {};
