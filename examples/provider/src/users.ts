/** Stands in for your user database. */
export interface User {
  id: string;
  name: string;
  given_name: string;
  email: string;
}

const USERS: User[] = [
  { id: 'alice', name: 'Alice Example', given_name: 'Alice', email: 'alice@example.com' },
  { id: 'bob', name: 'Bob Sample', given_name: 'Bob', email: 'bob@example.com' },
];

export const findUser = (id: string | undefined) => USERS.find((user) => user.id === id);

/** The names by which a person, or a site's hint, may refer to a user. */
export const namesOf = (user: User) => [user.id, user.email];

export const findUserByName = (name: string) => USERS.find((user) => namesOf(user).includes(name));

/** OpenID Connect and FedCM use the same names for these. */
export const profileOf = ({ name, given_name, email }: User, issuer: string) => ({
  name,
  given_name,
  email,
  picture: `${issuer}/images/person.png`,
});
