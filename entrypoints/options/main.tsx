import { followLog } from '../../components/options/log-store.ts';
import { Options } from '../../components/options/options.tsx';
import { mount } from '../../components/shared/mount.tsx';
import { followSettings } from '../../components/shared/settings-store.ts';

followSettings();
followLog();
mount(<Options />, { title: 'This page could not be shown.', reload: 'Reload' });
