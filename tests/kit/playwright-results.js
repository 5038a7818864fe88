const specsOf = ({ specs = [], suites = [] }) => [...specs, ...suites.flatMap(specsOf)];

/** From the text of Playwright's JSON report: the first result of each test in each project. */
export const resultsOf = (report) =>
  specsOf(JSON.parse(report)).flatMap(({ title, tests }) =>
    tests.map(({ projectName, annotations, results: [result] }) => ({ ...result, title, projectName, annotations })),
  );
