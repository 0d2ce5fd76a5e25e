-- An identifier in upper case, without its database tag (sp|P1|NAME), taxon (4932.YAL001C), RefSeq version or Phytozome's PACid.
create macro accession_key(written) as
    case
        -- Most have nothing to take off.
        when regexp_full_match(written, '[A-Za-z][A-Za-z\d][A-Za-z\d][\w.-]*') then upper(written)
        else regexp_replace(
            regexp_replace(
                upper(first_member(written)),
                '^(?:(?:SP|TR)\||(?:GI\|\d+\|)?(?:REF|GB|EMB|DBJ)\||UNIPROTKB:|\d{3,}\.)([A-Z][^|\s]*).*', '\1'
            ),
            '^([A-Z]P_\d+)\.\d+$|\|PACID:\d+\|?$', '\1'
        )
    end
