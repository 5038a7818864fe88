import { Welcome } from '../../components/popup/welcome.tsx';
import { mount } from '../../components/shared/mount.tsx';

mount(<Welcome />);
