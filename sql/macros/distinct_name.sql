-- A sample's or data set's name, with its file's name before it where a source has several of that name.
create macro distinct_name(own_name, file_name, n_namesakes) as
    case
        when n_namesakes = 1 then own_name
        when ends_with('/' || file_name, '/' || own_name) then file_name
        else file_name || ': ' || own_name
    end
