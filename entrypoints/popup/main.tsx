import { Popup } from '../../components/popup/popup.tsx';
import { loadTab } from '../../components/popup/tab-store.ts';
import { followSettings } from '../../components/shared/settings-store.ts';
import { mountTranslated } from '../../components/shared/translated.ts';

followSettings();
void loadTab();
mountTranslated(<Popup />);
