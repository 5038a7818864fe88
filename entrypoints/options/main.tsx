import { Options } from '../../components/options/options.tsx';
import { mount } from '../../components/shared/mount.tsx';

mount(<Options />);
