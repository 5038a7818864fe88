import { Dialog } from '../../components/dialog/dialog.tsx';
import { connectDialog } from '../../components/dialog/store.ts';
import { mount } from '../../components/shared/mount.tsx';

connectDialog();
mount(<Dialog />);
