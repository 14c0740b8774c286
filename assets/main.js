// The entry point. Importing a module starts nothing: each feature starts here, and hears events in this order.
import { setUpFields } from "./controls/fields.js";
import { setUpFocus } from "./controls/focus.js";
import { setUpSliders } from "./controls/sliders.js";
import { setUpLanguage } from "./core/language.js";
import { setUpMap } from "./country/map.js";
import { setUpClipboard } from "./files/clipboard.js";
import { setUpPrinting } from "./files/printing.js";
import { setUpProgress } from "./files/progress.js";
import { setUpTransfers } from "./files/transfers.js";
import { setUpUpload } from "./files/upload.js";
import { setUpEditor } from "./own/editor.js";
import { openAddress, setUpHistory } from "./page/history.js";
import { setUpMessages } from "./page/messages.js";
import { setUpTabs } from "./page/tabs.js";
import { setUpUndo } from "./page/undo.js";
import { setUpSheet } from "./phone/sheet.js";
import { setUpPresenting } from "./presenting/presenting.js";
import { setUpCharts } from "./results/charts.js";
import { setUpTables } from "./results/tables.js";
import { setUpWork } from "./results/work.js";

// Dash calls this once the shell is on the page, from when the scripts may fill it.
export function start() {
  setUpLanguage();
  setUpFields();
  setUpFocus();
  setUpSliders();
  setUpCharts();
  setUpEditor();
  setUpMap();
  setUpTables();
  setUpMessages(); // A reply clears the old notice, so this comes before the features that may show a new one.
  setUpUndo();
  setUpHistory();
  setUpPresenting();
  setUpSheet();
  setUpTabs();
  setUpClipboard();
  setUpPrinting();
  setUpProgress();
  setUpTransfers();
  setUpUpload();
  setUpWork();
  openAddress();
}
