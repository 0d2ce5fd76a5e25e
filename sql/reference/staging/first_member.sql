-- The first member of a group written as "a;b;c". A gene symbol like PIP2;1 or PHO1;H3 is no group.
create macro first_member(written) as
    case
        when not contains(written, ';') then trim(written, '> ')
        when regexp_full_match(written, '(?i)[A-Z][\w.;-]{1,11};(\d\w{0,3}|H\d\d?)') then written
        else trim(split_part(ltrim(written, '>; '), ';', 1))
    end
