import { Dialog } from '../../components/dialog/dialog.tsx';
import { watchPresses } from '../../components/dialog/input-guard.ts';
import { connectDialog } from '../../components/dialog/store.ts';
import { mountTranslated } from '../../components/shared/mount.tsx';

watchPresses();
connectDialog();
// A reload would close the window, and dismiss the request.
mountTranslated(<Dialog />, { canReload: false });
