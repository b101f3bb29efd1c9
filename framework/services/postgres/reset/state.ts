/**
 * The reset lives in the template, in a schema of its own, so that it is one round trip, and so that all it knows
 * outlives a worker. Its tables are unlogged, which keeps them out of a publication FOR ALL TABLES.
 */
export const S = '_playwright_stages';

/** Rows travel between databases as text, which must not depend on the database's settings. */
export const EXACT_TEXT = `set datestyle = 'ISO, YMD' set intervalstyle = postgres set extra_float_digits = 3
  set timezone = UTC set bytea_output = hex set xmloption = content`;

/** For the functions that are called from outside. */
export const SETTINGS = `set row_security = off set lock_timeout = '5s' set jit = off set max_parallel_workers_per_gather = 0
  set plan_cache_mode = force_generic_plan set client_min_messages = error`;

/** The name of the large objects in a layer. No table's name looks like it. */
export const LARGE_OBJECTS = 'large objects';

export const STATE = `
create schema ${S};
create unlogged table ${S}.kept (id oid primary key);
-- Tables and materialized views. A view without a digest has no data.
create unlogged table ${S}.seeded (name text primary key, id oid, is_view boolean, is_late boolean, attributes int,
  copy text, columns text, size bigint, digest text, template_size bigint, template_digest text);
create unlogged table ${S}.counters (name text primary key, id oid, caches boolean,
  value bigint, called boolean, template_value bigint, template_called boolean);
create unlogged table ${S}.large_objects (id oid primary key, rights text, data bytea);
-- What setup tests left, where that differs from the template.
create unlogged table ${S}.layer (name text primary key, content text[]);
create unlogged table ${S}.objects (catalog text, key text, hash text, is_late boolean, primary key (catalog, key));
create unlogged table ${S}.additions (key text primary key, place bigint, statement text, is_lazy boolean);
create unlogged table ${S}.state (
  -- Rows that a later transaction wrote are not seeded ones.
  mark xid,
  -- The last reset has dealt with all that the write-ahead log holds before this.
  log_position pg_lsn,
  -- Objects with a higher oid are not the template's.
  last_oid oid,
  resets_sequences boolean,
  -- The scenario that has begun and not ended, and the objects that the ended ones changed.
  scenario text, blamed text[] not null default '{}',
  -- The transaction that last checked the schema, if no other was writing then.
  checked xid8,
  -- What the log had named by then.
  written oid[],
  beyond text[],
  -- Whether some table has a trigger, rule or constraint that must be lifted for its rows to be written.
  has_obstacles boolean,
  layer text, stamps int[], large_objects_stamp text, unforce text, force text);

create view ${S}.relations as
  select c.oid as id, c.relkind as kind, format('%I.%I', n.nspname, c.relname) as name, c.relnatts as attributes,
    c.relispopulated as populated, c.relforcerowsecurity as forced, c.oid in (select id from ${S}.kept) as is_kept
  from pg_class c join pg_namespace n on n.oid = c.relnamespace
  where c.oid >= 16384 and c.relkind in ('r', 'p', 'm', 'S') and c.relpersistence <> 't' and n.nspname <> '${S}'
    -- An extension's table that our user cannot write is one that the application cannot write.
    and (has_table_privilege(c.oid, 'update') or not exists (
      select from pg_depend d where d.classid = 'pg_class'::regclass and d.objid = c.oid and d.deptype = 'e'));

create function ${S}.columns_of(id oid) returns text language sql stable as $$
  select string_agg(quote_ident(attname), ', ' order by attnum) from pg_attribute
  where attrelid = id and attnum > 0 and not attisdropped and attgenerated = ''
$$;

create function ${S}.insertion(name text, columns text, source text) returns text language sql as $$
  select format('insert into %s %s overriding system value select %s from %s', name, '(' || columns || ')', columns, source)
$$;

create function ${S}.run(statements text) returns void language plpgsql as $$
begin
  if statements <> '' then execute statements; end if;
end $$;

create function ${S}.digest(name text, out size bigint, out digest text) language plpgsql ${EXACT_TEXT} as $$
begin
  size := 0;
  if not (select relispopulated from pg_class where oid = name::regclass) then return; end if;
  execute format('select count(*), coalesce(sum(hashtextextended((stages_row.*)::text, 0)), 0)::text from %s stages_row', name)
    into size, digest;
end $$;`;
