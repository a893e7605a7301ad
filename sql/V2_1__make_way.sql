-- Keeps these files safe to paste again. V3 makes a view named instruments, and a later file puts a table in its place.
-- If that table is already there, it steps aside until that file runs again.

do $$
begin
    if (select relkind = 'r' from pg_class where oid = to_regclass('public.instruments'))
        and exists (select from tickweave_tables where name = 'instruments') then
        alter table instruments rename to tickweave_instruments_aside;
    end if;
end $$;
