import { Box, Text } from 'ink';
import SelectInput, { type IndicatorProps, type ItemProps } from 'ink-select-input';
import TextInput from 'ink-text-input';
import type { ReactElement } from 'react';
import type { Choice } from '../drawing/frame.js';
import { scrolledTo } from '../drawing/layout.js';
import type { Line } from '../drawing/line.js';
import { boxed, fitLine, lineWidth, span, styled, toAnsi } from '../drawing/line.js';
import { At, Lines } from './lines.js';

interface Props {
  readonly choice: Choice;
  /** Called with the position that the list highlights or chooses. */
  onPick(position: number): void;
  /** The input takes the keys instead of the list, to which j, k and digits are commands. */
  readonly isTyping: boolean;
  onType(text: string): void;
}

function Indicator({ isSelected }: IndicatorProps): ReactElement {
  return <Text>{isSelected ? toAnsi([span('▸', 'selected')]) : ' '}</Text>;
}

/** The list passes on all that it was given for an item, and so its line. */
function Item({ isSelected, line = [] }: ItemProps & { readonly line?: Line }): ReactElement {
  return <Text wrap="truncate">{toAnsi(isSelected ? styled(line, 'selected') : line)}</Text>;
}

export function ChoiceBox({ choice, onPick, isTyping, onType }: Props): ReactElement {
  const { x, y, width, height, title, note, input, text, items, selected } = choice;
  const room = height - 2 - text.length;
  const top = scrolledTo(selected, 0, room);
  const more = [note, top + room < items.length && '↓ more'].filter(Boolean).join(' ');
  // The list's own `limit` scrolls in a circle, which hides where a long list ends. So it gets every item, in a window.
  return (
    <>
      <Lines x={x} y={y} lines={boxed(text, height - 2, { width, title, active: true }, more)} />
      {input !== undefined && (
        <At x={x + 1 + lineWidth(text[0] ?? [])} y={y + 1}>
          <Text>
            <TextInput key={choice.key} value={input} focus={isTyping} showCursor={false} onChange={onType} />
            {toAnsi([span(' ', 'field', 'caret')])}
          </Text>
        </At>
      )}
      <At x={x + 1} y={y + 1 + text.length}>
        <Box height={room} width={width - 2} overflowY="hidden" flexDirection="column">
          <Box marginTop={-top} flexShrink={0}>
            <SelectInput
              key={choice.key}
              items={items.map((line, value) => ({ value, label: '', line: fitLine(line, width - 3) }))}
              initialIndex={selected}
              isFocused={!isTyping}
              indicatorComponent={Indicator}
              itemComponent={Item}
              onHighlight={({ value }) => onPick(value)}
              onSelect={({ value }) => onPick(value)}
            />
          </Box>
        </Box>
      </At>
    </>
  );
}
