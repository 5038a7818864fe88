import { mount } from '../../components/shared/mount.tsx';
import { comeForwardOrLeave } from '../../components/welcome/own-tab.ts';
import { Welcome } from '../../components/welcome/welcome.tsx';

void comeForwardOrLeave();
mount(<Welcome />);
