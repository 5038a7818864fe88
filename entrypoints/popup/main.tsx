import { Popup } from '../../components/popup/popup.tsx';
import { loadTab } from '../../components/popup/tab-store.ts';
import { mount } from '../../components/shared/mount.tsx';
import { followSettings } from '../../components/shared/settings-store.ts';

followSettings();
void loadTab();
mount(<Popup />);
