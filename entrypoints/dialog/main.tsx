import { Dialog } from '../../components/dialog/dialog.tsx';
import { watchPresses } from '../../components/dialog/input-guard.ts';
import { connectDialog } from '../../components/dialog/store.ts';
import { mount } from '../../components/shared/mount.tsx';

watchPresses();
connectDialog();
mount(<Dialog />);
