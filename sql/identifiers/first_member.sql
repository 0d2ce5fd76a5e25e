-- The first member of a group written as "a;b;c".
create macro first_member(written) as trim(split_part(ltrim(written, '>; '), ';', 1))
