import { matches } from './match.js';
import type { Query } from './query.js';

function termsIn(query: Query): Query[] {
  return 'parts' in query ? query.parts.flatMap(termsIn) : [query];
}

/** For a search that found nothing: the values of a field, where it asks for one that the field cannot hold. */
export function describeUnknownChoice(query: Query): string | undefined {
  for (const term of termsIn(query)) {
    const field = term.kind === 'text' && term.fields?.length === 1 ? term.fields[0] : undefined;
    if (field?.choices && !['', ...field.choices].some((choice) => matches(term, { [field.name]: choice })))
      return `${field.label} is one of: ${field.choices.join(', ')}.`;
  }
  return undefined;
}
