-- Finds the small tables that changed, and writes their seeded rows again, in order. Every row version carries the id
-- of the transaction that wrote it (`xmin`). So a table is unchanged when it has as many rows as were seeded, and none
-- is younger than the last reset. Rows are deleted, because truncating replaces files and is many times slower.

create function :S.refill(s :S.seeded) returns text language sql stable as $$
  select case when s.name in (select name from :S.layer)
    then :S.insertion(s.name, :S.columns_of(s.id),
      format('unnest((select content from :S.layer where name = %L)::%1$s[])', s.name))
    else :S.insertion(s.name, s.columns, s.copy) end
$$;

-- Postgres fills the gaps in a table, so a query without ORDER BY can get the seeded rows in another order. Rows that
-- fell into a gap are written again. Their dead versions then fill it.
create function :S.put_in_order(table_name text) returns void language plpgsql as $$
declare
  refill text := (select :S.refill(s) from :S.seeded s where name = table_name);
  places tid[];
  last tid;
  done int := 0;
  good int;
  stuck int := 0;
begin
  for round in 1..:MOST_ROWS_IN_ORDER loop
    if done = 0 then
      execute 'delete from only ' || table_name;
      last := '(0,0)';
    end if;
    execute format('with added as (%s offset $1 limit 40 returning ctid) select array_agg(ctid) from added', refill)
      into places using done;
    if places is null then return; end if;
    good := 0;
    while places[good + 1] > last loop
      good := good + 1;
      last := places[good];
    end loop;
    execute format('delete from only %s where ctid = any ($1)', table_name) using places[good + 1:];
    stuck := case when good = 0 then stuck + 1 else 0 end;
    -- A large gap is better used than filled.
    done := case when stuck > 5 then 0 else done + good end;
  end loop;
  raise exception 'the rows of % could not be put in their seeded order', table_name;
end $$;

-- Each table's statements are written into two functions, so that Postgres plans them only once.
create function :S.compile() returns void language plpgsql as $$
begin
  update :S.state set has_obstacles = (:S.obstacles(array(select id from :S.seeded), true)).lift is not null;
  -- A relation needs to be written whole when one of its seeded rows was touched.
  perform :S.define('changed(int) returns table (stages_name text, stages_whole boolean)', string_agg(format(
    'stages_name := %1$L; ' || case
      when is_view and digest is null then 'if (select relispopulated from pg_class where oid = %3$s) then return next; end if;'
      else case when is_view then 'if not (select relispopulated from pg_class where oid = %3$s) then return next; else '
        else 'if true then ' end
      || case when size = 0 then 'select false into stages_whole from only %1$s limit 1;'
        else 'select count(*) filter (where age(xmin) >= $1) <> %2$s into stages_whole from only %1$s
          having count(*) <> %2$s or count(*) filter (where age(xmin) >= $1) <> %2$s;' end
      || 'if found then return next; end if; end if;' end, name, size, id), ' ' order by id)) from :S.seeded where file is null;
  perform :S.define('rewrite(text[], int, text[], stages_disorder boolean default false) returns void', string_agg(format(case
      when size = 0 then 'if %L = any ($1) then delete from only %1$s; end if;'
      else 'if %L = any ($1) then
          if %1$L <> all ($3) then
            delete from only %1$s where age(xmin) < $2;
          elsif %2$s > :MOST_ROWS_IN_ORDER then
            delete from only %1$s; %3$s;
          else
            -- A second try begins in the gap that the first fell into, which is usually enough.
            for stages_try in 1..2 loop
              delete from only %1$s;
              with added as (%3$s returning ctid) select bool_or(ctid < before) into stages_disorder
                from (select ctid, lag(ctid) over () as before from added) places;
              exit when stages_disorder is not true;
            end loop;
            if stages_disorder then perform :S.put_in_order(%1$L); end if;
          end if;
        end if;' end, name, size, :S.refill(s)), ' ')) from :S.seeded s where not is_view and file is null;
end $$;
