<script>
// biome-ignore-all lint/correctness/noUnusedVariables: the linter does not read the markup, which uses them
let count = $state(0);
let isHome = $state(true);
$effect(() => {
  window.isHydrated = true;
});
</script>

<header id="header">
  <input id="field" />
  <button id="add" type="button" onclick={() => count++}>Count: {count}</button>
  <button id="leave" type="button" onclick={() => (isHome = false)}>Leave</button>
</header>
{#if isHome}
  <p id="comments">Comments</p>
{:else}
  <main id="away">Away</main>
  <footer id="footer">Footer</footer>
{/if}
