import { EDITING_KEYS, editorOf } from '../../input/editor.js';
import { push, returnToRecords } from '../../shell/navigation.js';
import type { KeyMap, Session } from '../../shell/session.js';
import { leavingForm } from '../form/leaving.js';
import { BACK_TO_SEARCH_BOX, CLOSE_LIST, MOVE_IN_ROWS, SEARCH_BOX_KEYS } from './list-keys.js';
import { reloadList } from './list-loading.js';
import type { ListKind, ListScreen, ListSpec } from './list-screen.js';
import { listView } from './list-view.js';
import { markOnly, markPlace } from './marks.js';
import { lookUpRelated } from './related.js';
import { NO_ROWS } from './row-list.js';

function keyMapsOf<Data, Item>(spec: ListSpec<Data, Item>): KeyMap<ListScreen<Data, Item>>[] {
  const { header, scopes, commands, helpStart, kiosk } = spec;
  const own = { help: { title: spec.help, entries: [] }, helpStart, kiosk, scopes };
  if (header.kind === 'prompt') {
    const editing = { label: 'Edit', keys: EDITING_KEYS.flatMap(({ keys }) => keys), run: header.type };
    const otherKey: typeof header.type = (session, key, screen) =>
      key.text === undefined ? undefined : header.type(session, key, screen);
    return [
      { ...own, commands: [...commands, ...(header.hasCursor ? [MOVE_IN_ROWS] : []), editing, CLOSE_LIST], otherKey },
    ];
  }
  if (header.kind === 'text')
    return [{ ...own, commands: [...commands, MOVE_IN_ROWS, CLOSE_LIST], otherKey: () => undefined }];
  return [
    {
      ...SEARCH_BOX_KEYS,
      kiosk,
      commands: [
        ...(header.commands ?? []),
        ...SEARCH_BOX_KEYS.commands,
        // Those without a key are run by name, which the box does not hinder.
        ...spec.commands.flatMap((command) => (command.keys.length === 0 ? { ...command, help: undefined } : [])),
      ],
    },
    {
      ...own,
      commands: [...commands, MOVE_IN_ROWS, BACK_TO_SEARCH_BOX, CLOSE_LIST],
      otherKey: (session, key, screen) =>
        key.name === 'space' ? undefined : SEARCH_BOX_KEYS.otherKey(session, key, screen),
    },
  ];
}

/** A kind of screen from what sets one list apart from the others. */
export function listKind<Data, Item>(spec: ListSpec<Data, Item>): ListKind<Data, Item> {
  const keyMaps = keyMapsOf(spec);
  return {
    spec,
    layer: spec.holdsRecords ? 'records' : 'list',
    keyMaps,
    keyMapOf: ({ focus }) => keyMaps.at(focus === 'input' ? 0 : -1) as KeyMap<ListScreen<Data, Item>>,
    view: listView,
    holdsTyping: () => spec.header.kind === 'prompt',
    async refresh(session, screen) {
      await reloadList(session, screen);
      lookUpRelated(session, session.latest(screen));
    },
    afterClosing: (session, screen) => (spec.holdsRecords ? undefined : markOnly(session, markPlace(screen), [])),
    listings: spec.listings,
    draft: spec.draft,
    beforeLeaving: spec.beforeLeaving,
  };
}

/** Opens a list over the screen that is shown. `text` goes in its box. */
export function openList<Data, Item>(session: Session, kind: ListKind<Data, Item>, data: Data, text = ''): void {
  const table = kind.spec.table(data, session.state.overview) ?? session.state.overview.catalog;
  const { header } = kind.spec;
  const focus = header.kind === 'text' || (header.kind === 'prompt' && header.hasCursor) ? 'rows' : 'input';
  push<ListScreen<Data, Item>>(session, {
    kind,
    data,
    table,
    focus,
    input: editorOf(text),
    list: NO_ROWS,
    hasGroups: false,
  });
}

/** Opens a list straight over the library's records, once any unsaved form has been dealt with. */
export function switchToList<Data, Item>(session: Session, kind: ListKind<Data, Item>, data: Data): Promise<void> {
  return leavingForm(session, () => {
    returnToRecords(session);
    openList(session, kind, data);
  });
}
