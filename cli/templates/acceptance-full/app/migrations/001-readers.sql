create table readers (
  email text primary key,
  token uuid not null unique default gen_random_uuid(),
  confirmed boolean not null default false
);
