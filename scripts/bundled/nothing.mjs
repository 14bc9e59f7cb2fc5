// Stands in for modules that a library imports and the built program never uses.
export default {};
