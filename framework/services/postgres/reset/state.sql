-- What the reset knows, and helpers for all its files. The tables are unlogged, which keeps them out of a publication
-- FOR ALL TABLES. So a crash of the server empties them.
create schema :S;

-- Tables and sequences that the reset leaves alone. While a setup test runs, a table has the stamp that it began with.
create unlogged table :S.kept (id oid primary key, stamp text);
-- The rows that kept tables had then.
create unlogged table :S.held (name text, content text);

-- All other tables, and materialized views. A view without a digest has no data. `copy` is the table with the
-- template's rows. `names` are its columns by number, and `file` is set only for a large table.
create unlogged table :S.seeded (name text primary key, id oid, is_view boolean, is_late boolean, attributes int,
  copy text, columns text, names text[], size bigint, digest text, template_size bigint, template_digest text, file oid);
create unlogged table :S.counters (name text primary key, id oid, caches boolean,
  value bigint, called boolean, template_value bigint, template_called boolean);
create unlogged table :S.large_objects (id oid primary key, rights text, data bytea);
create unlogged table :S.layer (name text primary key, content text[]);

-- The schema as it should be. A late object is not the template's.
create unlogged table :S.objects (catalog text, key text, hash text, is_late boolean, primary key (catalog, key));
-- The statements that make the late objects. A lazy one was made during a scenario.
create unlogged table :S.additions (key text primary key, place bigint, statement text, is_lazy boolean);

create unlogged table :S.state (
  -- Rows that a later transaction wrote are not seeded ones.
  mark xid,
  -- Objects with a higher oid are not the template's.
  last_oid oid,
  resets_sequences boolean,
  -- The objects that a scenario has changed, until the reset undoes that.
  blamed text[] not null default '{}',
  -- The lasting changes that `additions` cannot make again.
  irreplaceable text[] not null default '{}',
  -- Whether some table has a trigger, rule or constraint that must be lifted for its rows to be written.
  has_obstacles boolean,
  layer text, stamps int[], large_objects_stamp text, unforce text, force text);

-- Fails with `no_data_found` after a crash.
create function :S.present_state() returns :S.state language plpgsql as $$
declare
  present :S.state;
begin
  select * into strict present from :S.state;
  return present;
end $$;

create view :S.relations as
  select c.oid as id, c.relkind as kind, format('%I.%I', n.nspname, c.relname) as name, c.relnatts as attributes,
    c.relispopulated as populated, c.relforcerowsecurity as forced, c.oid in (select id from :S.kept) as is_kept
  from pg_class c join pg_namespace n on n.oid = c.relnamespace
  where c.oid >= 16384 and c.relkind in ('r', 'p', 'm', 'S') and c.relpersistence <> 't' and n.nspname <> ':S'
    -- An extension's table that our user cannot write is one that the application cannot write.
    and (has_table_privilege(c.oid, 'update') or not exists (
      select from pg_depend d where d.classid = 'pg_class'::regclass and d.objid = c.oid and d.deptype = 'e'));

create function :S.columns_of(id oid) returns text language sql stable as $$
  select string_agg(quote_ident(attname), ', ' order by attnum) from pg_attribute
  where attrelid = id and attnum > 0 and not attisdropped and attgenerated = ''
$$;

-- Null stands for one that is dropped or generated.
create function :S.names_of(id oid) returns text[] language sql stable as $$
  select array_agg(case when not attisdropped and attgenerated = '' then attname::text end order by attnum)
  from pg_attribute where attrelid = id and attnum > 0
$$;

create function :S.insertion(name text, columns text, source text) returns text language sql as $$
  select format('insert into %s %s overriding system value select %s from %s', name, '(' || columns || ')', columns, source)
$$;

create function :S.run(statements text) returns void language plpgsql as $$
begin
  if statements <> '' then execute statements; end if;
end $$;

create function :S.digest(name text, out size bigint, out digest text) language plpgsql :EXACT_TEXT as $$
begin
  size := 0;
  if not (select relispopulated from pg_class where oid = name::regclass) then return; end if;
  execute format('select count(*), coalesce(sum(hashtextextended((stages_row.*)::text, 0)), 0)::text from %s stages_row', name)
    into size, digest;
end $$;

-- A source for insertion(), from a query that gives each row of the table as text.
create function :S.from_text(name text, query text) returns text language sql as $$
  select format('(select (stages_row).* from (select content::%s as stages_row from (%s) texts (content) offset 0) cast_rows) source',
    name, query)
$$;

create function :S.define(signature text, statements text, settings text default '') returns void language plpgsql as $$
begin
  execute format('create or replace function :S.%s language plpgsql %s as %L', signature, settings,
    format(E'#variable_conflict use_column\nbegin %s end', statements));
end $$;

-- It differs after any write to the table.
create function :S.stamp_of(name text, out stamp text) language plpgsql as $$
begin
  execute format('select concat(count(*), '' '', sum(xmin::text::bigint)) from only %s', name) into stamp;
end $$;
