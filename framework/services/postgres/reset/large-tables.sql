-- A large table is not written again. Its copy notes the place (`ctid`) of each seeded row, and `ranges` how many rows
-- each run of pages holds. One scan finds the runs that differ, and only there are the places compared.

create unlogged table :S.ranges (name text, first tid, last tid, rows bigint, primary key (name, first));
-- The rows that the layer adds. In the copy, one that it removes is not `stages_wanted`, and has no place.
create unlogged table :S.extra_rows (name text, content text, place tid);
create index on :S.extra_rows (name, place);

-- `lost` are the places that no longer hold their seeded row, and `strays` those that hold another row.
create type :S.damage as (name text, lost tid[], strays tid[]);

-- Counts again in the ranges that hold these places, or, without any, makes all ranges anew.
create function :S.count_ranges(table_name text, places tid[]) returns void language plpgsql set enable_seqscan = off as $$
declare
  pages bigint := pg_relation_size(table_name) / current_setting('block_size')::int;
  -- A server that cannot scan a range would read the whole table for each.
  step bigint := case when current_setting('server_version_num')::int >= 140000 then 32 else pages + 1 end;
begin
  if places is null then
    delete from :S.ranges where name = table_name;
    insert into :S.ranges select table_name, format('(%s,0)', page)::tid,
      format('(%s,0)', case when page + step > pages then 4294967294 else page + step end)::tid
      from generate_series(0, pages, step) page;
  end if;
  execute format('update :S.ranges r set rows = (select count(*) from only %s t where t.ctid >= r.first and t.ctid < r.last)
    where r.name = $1 and ($2 is null or exists (select from unnest($2) place where place >= r.first and place < r.last))',
    table_name) using table_name, places;
  update :S.seeded set file = pg_relation_filenode(id) where name = table_name and file is distinct from pg_relation_filenode(id);
end $$;

create function :S.copy_large_table(s :S.seeded, copy text) returns void language plpgsql as $$
begin
  execute format('create unlogged table %1$s as select row_number() over () as stages_id, ctid as stages_place,
      true as stages_wanted %2$s from only %3$s; create index on %1$s (stages_place)',
    copy, ', ' || :S.columns_of(s.id), s.name);
  perform :S.count_ranges(s.name, null);
end $$;

create function :S.damage_of(s :S.seeded, youngest int) returns :S.damage language plpgsql set enable_seqscan = off as $$
declare
  found :S.damage;
begin
  execute format($query$
    with hit as materialized (
        select r.first, r.last from :S.ranges r, lateral (
          select count(*) as present, count(*) filter (where age(t.xmin) >= $2) as old from only %1$s t
          where t.ctid >= r.first and t.ctid < r.last) counted
        where r.name = $1 and (not $3 or (present, old) <> (r.rows, r.rows))),
      present as (select p.* from hit, lateral (
        select t.ctid as place, $3 and age(t.xmin) >= $2 as is_old from only %1$s t
        where t.ctid >= hit.first and t.ctid < hit.last offset 0) p),
      expected as (select e.* from hit, lateral (
        select c.stages_place as place from %2$s c where c.stages_place >= hit.first and c.stages_place < hit.last
        union all select place from :S.extra_rows where name = $1 and place >= hit.first and place < hit.last offset 0) e)
    select $1, coalesce(array_agg(e.place) filter (where e.place is not null), '{}'),
      coalesce(array_agg(p.place) filter (where p.place is not null), '{}')
    from expected e full join present p using (place) where e.place is null or p.is_old is not true$query$, s.name, s.copy)
    -- TRUNCATE, CLUSTER and VACUUM FULL give the table a new file, in which no place means what it did.
    into found using s.name, youngest, s.file = pg_relation_filenode(s.id);
  return found;
end $$;

-- Of the large tables that changed, and of those in `also`.
create function :S.damages(youngest int, also text[] default '{}') returns :S.damage[] language plpgsql as $$
begin
  return array(select d from :S.seeded s, :S.damage_of(s, youngest) d
    where s.file is not null and (d.lost <> '{}' or d.strays <> '{}' or s.name = any (also)));
end $$;

-- A large table's part of a layer is the ids of the template's rows that are gone, and then each row that is new.
create function :S.large_table_content(s :S.seeded, damage :S.damage, out content text[]) language plpgsql as $$
begin
  execute format('select array(select stages_id from %s where stages_place = any ($2) or stages_place is null)::text
    || array(select (stages_row.*)::text from only %s stages_row where stages_row.ctid = any ($3 || array(
      select place from :S.extra_rows where name = $1 except select unnest($2))))', s.copy, s.name)
    into content using s.name, damage.lost, damage.strays;
end $$;

-- Takes out the rows that the new layer does not want, and notes those that it adds.
create function :S.switch_large_table(s :S.seeded) returns void language plpgsql as $$
declare
  wanted text[] := (select content from :S.layer where name = s.name);
  places tid[];
begin
  execute format('update %s set stages_wanted = true where stages_place is null and not stages_wanted', s.copy);
  if wanted[1] <> '{}' then
    execute format('with gone as (select ctid as at, stages_place as place from %1$s where stages_id in (select unnest($1))),
      noted as (update %1$s set (stages_wanted, stages_place) = (false, null) where ctid = any (array(select at from gone)))
      select array(select place from gone)', s.copy) into places using wanted[1]::bigint[];
  end if;
  with gone as (delete from :S.extra_rows where name = s.name returning place)
    select places || array(table gone) into places;
  execute format('delete from only %s where ctid = any ($1)', s.name) using array_remove(places, null);
  insert into :S.extra_rows select s.name, unnest(wanted[2:]);
end $$;

create function :S.mend(damage :S.damage, is_switched boolean) returns void language plpgsql as $$
declare
  s :S.seeded := (select known from :S.seeded known where name = damage.name);
  -- INSERT returns the new places in the order of its source.
  bring_in constant text := 'with missing as materialized (select ctid as stages_at, * from %1$s where %3$s),
      added as (%4$s returning ctid),
      noted as (update %1$s c set %2$s = new.place
        from unnest(array(select stages_at from missing), array(table added)) new (at, place) where c.ctid = new.at)
    select $3 || array(table added)';
  moved tid[] := damage.lost || damage.strays;
begin
  execute format('delete from only %s where ctid = any ($1)', s.name) using damage.strays;
  if is_switched then perform :S.switch_large_table(s); end if;
  execute format(bring_in, s.copy, 'stages_place',
      'stages_wanted and (stages_place = any ($2) or stages_place is null) order by stages_id',
      :S.insertion(s.name, s.columns, 'missing'))
    into moved using s.name, damage.lost, moved;
  execute format(bring_in, ':S.extra_rows', 'place', 'name = $1 and (place = any ($2) or place is null)',
      :S.insertion(s.name, :S.columns_of(s.id), :S.from_text(s.name, 'select content from missing')))
    into moved using s.name, damage.lost, moved;
  perform :S.count_ranges(s.name, case when not is_switched and cardinality(moved) < 1000 then moved end);
end $$;
