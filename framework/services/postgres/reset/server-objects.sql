-- What all databases of the server share. A second line tells two versions of a thing apart.
select format('the role %I, which all databases of the server share', rolname) || E'\n' || md5(concat(r,
  array(select roleid from pg_auth_members where member = r.oid order by 1))) from pg_roles r where r.oid >= 16384 or rolsuper
union all select 'the settings for all roles' || E'\n' || setconfig::text from pg_db_role_setting where setrole = 0 and setdatabase = 0
union all select format('the database %I', datname) from pg_database
  where pg_get_userbyid(datdba) = current_user and datname !~ '^stages_'
