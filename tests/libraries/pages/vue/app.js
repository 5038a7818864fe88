import { createSSRApp, h, onMounted, ref } from 'vue';

function setup() {
  const count = ref(0);
  const isHome = ref(true);
  onMounted(() => {
    window.isHydrated = true;
  });
  const leave = () => {
    isHome.value = false;
  };
  return () => [
    h('header', { id: 'header' }, [
      h('input', { id: 'field' }),
      h('button', { id: 'add', onClick: () => count.value++ }, `Count: ${count.value}`),
      h('button', { id: 'leave', onClick: leave }, 'Leave'),
    ]),
    isHome.value
      ? h('p', { id: 'comments' }, 'Comments')
      : [h('main', { id: 'away' }, 'Away'), h('footer', { id: 'footer' }, 'Footer')],
  ];
}

export const createApp = () => createSSRApp({ setup });
