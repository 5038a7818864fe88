import { followTab } from '../../components/devtools/connection.ts';
import { Panel } from '../../components/devtools/panel.tsx';
import { followTheme } from '../../components/devtools/theme.ts';
import { forgetSecretsOnceHidden } from '../../components/options/log-store.ts';
import { mount } from '../../components/shared/mount.tsx';
import { followSettings } from '../../components/shared/settings-store.ts';

followTheme();
followSettings();
forgetSecretsOnceHidden();
followTab();
mount(<Panel />, { title: 'This panel could not be shown.', reload: 'Reload' });
