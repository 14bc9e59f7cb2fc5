import { FORM } from '../screens/form/form.js';
import { offerRemedy } from '../screens/question/offers.js';
import { QUESTION } from '../screens/question/question.js';
import { PALETTE } from '../shell/command-palette.js';
import type { Registry } from '../shell/session.js';
import { BACKUP } from './backup/backup.js';
import { BORROWING } from './borrowers/borrowers.js';
import { BROWSE } from './browse/browse.js';
import { BROWSING } from './browse/browsing.js';
import { BULK_EDITING } from './bulk/bulk.js';
import { COLUMN_PICKING } from './columns/columns.js';
import { CONCERTS_LISTED, WORKS_PERFORMED } from './concerts/concert-list.js';
import { CONCERT_PLANNING } from './concerts/concerts.js';
import { PROGRAMME } from './concerts/programme.js';
import { DESK, DESK_SERVICE } from './desk/desk.js';
import { DRAFTS } from './drafts/drafts.js';
import { DUPLICATES } from './duplicates/duplicates.js';
import { EXPORTING } from './export/export.js';
import { FIELD_EDITING, FIELD_LIST } from './fields/fields.js';
import { GENERAL } from './general/general.js';
import { TASKS } from './general/tasks.js';
import { LINK_MENDING } from './history/broken-links.js';
import { CHANGES, HISTORY, THIS_RUN } from './history/history.js';
import { LOSSES } from './history/losses.js';
import { IMPORTING } from './import/import.js';
import { MAPPING } from './import/mapping.js';
import { ITEMS } from './items/items.js';
import { ENDED_LOANS, LENDING, LOANS_OUT } from './loans/loans.js';
import { MARKING } from './marks/marking.js';
import { LIKE_NAMES, NAME_MERGING } from './names/names.js';
import { PART_KEEPING, PARTS_OF_SET } from './parts/parts.js';
import { EDITING } from './records/records.js';
import { RESULTS } from './search/results.js';
import { SEARCHING } from './search/search.js';
import { SORTING } from './sort/sort.js';
import { SQL, SQL_CONSOLE } from './sql/sql.js';
import { STOCK_REPORT } from './stocktake/report.js';
import { SCANS } from './stocktake/scans.js';
import { STOCKTAKING } from './stocktake/stocktake.js';
import { TABLES } from './tables/tables.js';
import { TIDYING } from './tidying/tidying.js';

export const REGISTRY: Registry = {
  features: [
    EDITING,
    SEARCHING,
    BROWSING,
    SORTING,
    COLUMN_PICKING,
    LOSSES,
    LINK_MENDING,
    HISTORY,
    IMPORTING,
    EXPORTING,
    BACKUP,
    MARKING,
    BULK_EDITING,
    ITEMS,
    LENDING,
    DESK_SERVICE,
    PART_KEEPING,
    BORROWING,
    STOCKTAKING,
    CONCERT_PLANNING,
    TIDYING,
    NAME_MERGING,
    FIELD_EDITING,
    TABLES,
    SQL,
    GENERAL,
    DRAFTS,
  ],
  tasks: TASKS,
  offerRemedy,
  screens: [
    BROWSE,
    FORM,
    RESULTS,
    QUESTION,
    PALETTE,
    CHANGES,
    THIS_RUN,
    MAPPING,
    FIELD_LIST,
    CONCERTS_LISTED,
    WORKS_PERFORMED,
    PROGRAMME,
    DESK,
    LOANS_OUT,
    ENDED_LOANS,
    PARTS_OF_SET,
    SCANS,
    STOCK_REPORT,
    SQL_CONSOLE,
    LIKE_NAMES,
    DUPLICATES,
  ],
};
