import type { GroupBy } from '../../../model/store/grouping.js';
import { COMPOSER, RECORDS } from '../../../model/tables/table.js';
import { clip, fit } from '../../../model/text/display.js';
import { counted, grouped, quoted } from '../../../model/text/wording.js';
import { type PaneLayout, paneLayout } from '../../drawing/layout.js';
import { boxed, gap, type Line, sideBySide, span } from '../../drawing/line.js';
import { listLine, rowPane } from '../../screens/list/row-pane.js';
import type { UiState } from '../../shell/session.js';
import type { BrowseScreen } from './browse-screen.js';
import { initialAt, LETTERS, listTitle, shownName } from './browse-screen.js';
import type { FieldBrowsing } from './field-browsing.js';

const TITLES: Readonly<Record<GroupBy, string>> = { composer: 'Composers', performer: 'Performers', shelf: 'Shelves' };

/** Stands in place of the letters, which numbers and dates do not file under. */
function scopeLine({ groups, table, within }: FieldBrowsing, width: number): Line {
  const text = within?.input.text.trim();
  const whole = table.name === RECORDS ? 'the whole catalog' : `the table ${table.name}`;
  const scope = text ? `the result of ${quoted(text)} only` : whole;
  return [gap(1), span(clip(`${counted(groups.length, 'value')} in ${scope}`, width - 2))];
}

function letterStrip({ groups, group, initials }: BrowseScreen, by: GroupBy): Line {
  const current = initialAt(groups, by, group);
  return LETTERS.flatMap((letter) => [
    gap(1),
    letter === current
      ? span(`[${letter.toUpperCase()}]`, 'key')
      : span(letter.toUpperCase(), initials.has(letter) ? 'plain' : 'faint'),
  ]);
}

function groupPane(
  { groups, group, groupTop, by, focus }: BrowseScreen,
  { groupsWidth, groupRows }: PaneLayout,
): Line[] {
  const width = groupsWidth - 2;
  const lines = groups.slice(groupTop, groupTop + groupRows).map((each, index) => {
    const number = ` ${grouped(each.count)} `;
    return listLine(
      [span(fit(shownName(each), width - 1 - number.length) + number)],
      width,
      groupTop + index === group,
      focus === 'groups',
    );
  });
  const title = typeof by === 'object' ? by.named.field.label : TITLES[by];
  return boxed(lines, groupRows, { width: groupsWidth, title, active: focus === 'groups' });
}

export function browseView(screen: BrowseScreen, state: UiState): Line[] {
  const { size } = state;
  const layout = paneLayout(size, true);
  const { by, groups, narrowed } = screen;
  const whenEmpty = [
    narrowed
      ? 'None of these has those words.'
      : groups.length === 0 && (by === 'shelf' || by === 'performer')
        ? `No record has a ${by === 'shelf' ? 'shelf mark' : by} yet.`
        : typeof by === 'object' && by.within
          ? 'Nothing matches. Esc goes back to the search.'
          : 'No records yet.',
  ];

  const records = rowPane(
    screen,
    {
      state,
      title: listTitle(screen),
      whenEmpty,
      hidden: by === 'composer' ? COMPOSER : undefined,
    },
    layout,
  );
  const heading = typeof by === 'object' ? scopeLine(by, size.columns) : letterStrip(screen, by);
  return [heading, ...sideBySide(groupPane(screen, layout), records)];
}
