import { Dialog } from '../../components/dialog/dialog.tsx';
import { watchPresses } from '../../components/dialog/input-guard.ts';
import { connectDialog, reportCrash } from '../../components/dialog/store.ts';
import { mountTranslated } from '../../components/shared/mount.tsx';

watchPresses();
connectDialog();
mountTranslated(<Dialog />, reportCrash);
