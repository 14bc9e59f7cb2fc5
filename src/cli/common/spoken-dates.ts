import type { Command } from 'commander';
import type { Row } from '../../model/tables/row.js';
import { valueIn } from '../../model/tables/row.js';
import type { Table } from '../../model/tables/table.js';
import { describeDay, spokenDate } from '../../model/text/spoken-dates.js';
import { quoted } from '../../model/text/wording.js';
import { tell } from './output.js';

/** The date that words stand for, which is shown, or else the text as it is. */
function understood(text: string, name: string): string {
  const date = spokenDate(text, name);
  if (date) tell(`Taking ${quoted(text)} as ${describeDay(date)}.`);
  return date ?? text;
}

/** Lets every option and argument that is a `<date>` be given in words. */
export function readSpokenDates(_: Command, command: Command): void {
  for (const option of command.options.filter(({ flags }) => flags.endsWith('<date>'))) {
    const name = option.attributeName();
    const text: unknown = command.getOptionValue(name);
    if (typeof text === 'string') command.setOptionValue(name, understood(text, name));
  }
  for (const [index, argument] of command.registeredArguments.entries())
    if (argument.name() === 'date')
      command.processedArgs[index] = understood(String(command.processedArgs[index]), 'date');
}

export function withSpokenDates(table: Table, values: Row): Row {
  const dates = table.fields.filter(({ name, type }) => type === 'date' && valueIn(values, name));
  return { ...values, ...Object.fromEntries(dates.map(({ name }) => [name, understood(valueIn(values, name), name)])) };
}
