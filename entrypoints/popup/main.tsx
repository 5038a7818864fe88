import { Popup } from '../../components/popup/popup.tsx';
import { followTab } from '../../components/popup/tab-store.ts';
import { mountTranslated } from '../../components/shared/mount.tsx';
import { followSettings } from '../../components/shared/settings-store.ts';

followSettings();
followTab();
mountTranslated(<Popup />);
