-- The cells of one design.
select line, header, value from input_design where file_id = $file_id order by column_number, line
