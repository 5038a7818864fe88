import { Suspense, useEffect, useState } from 'react';
import { CALL } from '../document.js';

function Comments({ waitForData }) {
  waitForData?.();
  // The boundary is the last part to be hydrated.
  useEffect(() => {
    window.isHydrated = true;
  }, []);
  return <p id="comments">Comments</p>;
}

function Routes({ waitForData }) {
  const [count, setCount] = useState(0);
  const [isHome, setIsHome] = useState(true);
  return (
    <>
      <header id="header">
        <input id="field" />
        <button id="add" type="button" onClick={() => setCount(count + 1)}>
          Count: {count}
        </button>
        <button id="leave" type="button" onClick={() => setIsHome(false)}>
          Leave
        </button>
      </header>
      {isHome ? (
        <Suspense fallback={<p>Loading</p>}>
          <Comments waitForData={waitForData} />
        </Suspense>
      ) : (
        <main id="away">Away</main>
      )}
      {isHome || <footer id="footer">Footer</footer>}
    </>
  );
}

export function App({ root, waitForData }) {
  const routes = <Routes waitForData={waitForData} />;
  if (root !== 'document') return routes;
  return (
    <html lang="en">
      <head>
        <link rel="icon" href="data:," />
        <link rel="stylesheet" href="/style.css" />
        <script src="/watch.js" />
        <script dangerouslySetInnerHTML={{ __html: CALL }} />
        <script src="/app.js" />
      </head>
      <body>{routes}</body>
    </html>
  );
}
