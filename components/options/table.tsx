import { type ReactNode, useState } from 'react';

const PAGE_SIZE = 100;

interface Props<Row> {
  title: string;
  rows: Row[];
  search: string;
  /** What is searched; also the row's key. */
  text(row: Row): string;
  /** Each column's heading and cell. */
  columns: Record<string, (row: Row) => ReactNode>;
}

/** Draws one page of rows, however many thousands are stored. In a narrow window each row becomes a list. */
export function Table<Row>({ title, rows, search, text, columns }: Props<Row>) {
  const [limit, setLimit] = useState(PAGE_SIZE);
  const found = rows.filter((row) => text(row).toLowerCase().includes(search));
  return (
    <section className="stack" aria-label={title}>
      <h2>
        {title} <span className="muted">({found.length})</span>
      </h2>
      {found.length === 0 ? (
        <p className="muted">{rows.length > 0 ? 'Nothing matches the search.' : 'Nothing is stored.'}</p>
      ) : (
        <table className="records">
          <thead>
            <tr>
              {Object.keys(columns).map((heading) => (
                <th key={heading}>{heading}</th>
              ))}
            </tr>
          </thead>
          <tbody>
            {found.slice(0, limit).map((row) => (
              <tr key={text(row)}>
                {Object.entries(columns).map(([heading, cell]) => (
                  <td key={heading} data-heading={heading}>
                    {cell(row)}
                  </td>
                ))}
              </tr>
            ))}
          </tbody>
        </table>
      )}
      {found.length > limit && (
        <p>
          <button type="button" onClick={() => setLimit(limit + PAGE_SIZE)}>
            Show more
          </button>
        </p>
      )}
    </section>
  );
}
