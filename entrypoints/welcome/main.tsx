import { mountTranslated } from '../../components/shared/mount.tsx';
import { followSettings } from '../../components/shared/settings-store.ts';
import { comeForwardOrLeave } from '../../components/welcome/own-tab.ts';
import { Welcome } from '../../components/welcome/welcome.tsx';

followSettings();
void comeForwardOrLeave();
mountTranslated(<Welcome />);
