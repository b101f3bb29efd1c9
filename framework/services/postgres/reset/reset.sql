-- Brings the database back to the template, with a layer over it.

-- Fires no trigger. Tells whether it had to touch the schema.
create function :S.restore_tables(small text[], youngest int, whole text[], large :S.damage[]) returns boolean
language plpgsql :EXACT_TEXT as $$
declare
  revive text;
begin
  if not :S.is_replica() or (select has_obstacles from :S.state) then
    revive := :S.lift_obstacles(array(select id from :S.seeded where name = any (small) or name in (select name from unnest(large))));
  end if;
  perform :S.rewrite(small, youngest, whole);
  perform :S.mend(damage, damage.name = any (whole)) from unnest(large) damage;
  perform :S.run(revive);
  return revive is not null;
end $$;

-- Gives nulls when it needs the contents of the layer, and else what its review found.
create function :S.reset(in_scenario boolean, wanted_layer text, contents jsonb, out stay text[], out undone text[])
language plpgsql :SETTINGS as $$
declare
  -- Taken first: every transaction with a lower id has then ended when settle() returns.
  this xid := pg_current_xact_id()::xid;
  was :S.state := :S.present_state();
  is_switched boolean := was.layer is distinct from wanted_layer;
  switched text[] := '{}';
  changed text[];
  whole text[];
  small text[];
  large :S.damage[];
  view :S.seeded;
  touched boolean;
begin
  if is_switched and contents is null then return; end if;
  perform :S.settle();
  select * into stay, undone from :S.review(in_scenario);
  if was.blamed <> '{}' or undone <> '{}' then
    update :S.state set blamed = '{}';
    perform :S.undo_schema_changes();
  end if;
  was := :S.present_state();

  if is_switched then
    switched := array(select name from :S.layer union select jsonb_object_keys(contents));
    delete from :S.layer;
    insert into :S.layer select key, value::text[] from jsonb_each_text(contents);
    perform :S.apply_layer();
  end if;
  perform :S.run(was.unforce);
  touched := was.unforce is not null;
  select switched || array_agg(stages_name), switched || array_agg(stages_name) filter (where stages_whole)
    into changed, whole from :S.changed(age(was.mark));
  small := array(select name from :S.seeded where name = any (changed) and not is_view and file is null);
  large := :S.damages(age(was.mark), switched);
  if small <> '{}' or cardinality(large) > 0 then touched := :S.restore_tables(small, age(was.mark), whole, large) or touched; end if;
  if is_switched or exists (select from :S.kept where stamp is not null) then touched := :S.restore_kept(is_switched) or touched; end if;
  perform :S.run(was.force);
  for view in select * from :S.seeded where name = any (changed) and is_view order by id loop
    perform :S.restore_view(view);
  end loop;
  perform :S.restore_sequences();
  if is_switched or was.large_objects_stamp <> :S.large_objects_stamp() then perform :S.restore_large_objects(); end if;
  update :S.state set (mark, layer) = (this, wanted_layer);
  if touched then perform :S.remember(false); end if;
end $$;
