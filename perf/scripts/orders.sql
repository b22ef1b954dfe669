-- Builds two tables and an index, then joins, groups and sorts them.
create table customer(id integer primary key, name text, region integer);
create table purchase(customer integer, cents integer, note text);
with recursive n(i) as (select 1 union all select i + 1 from n where i < 2000)
insert into customer select i, printf('customer %x', i * 2654435761 % 65536), i % 17 from n;
with recursive n(i) as (select 1 union all select i + 1 from n where i < 25000)
insert into purchase select i * 7919 % 2000 + 1, i * 104729 % 9973, hex(i * i) from n;
create index by_customer on purchase(customer, cents);
select region, count(*), sum(cents), max(note) from customer join purchase on customer = id
group by region order by 3;
select name, sum(cents) from customer join purchase on customer = id
where note like '%3_3%' group by name order by 2 desc, 1 limit 10;
