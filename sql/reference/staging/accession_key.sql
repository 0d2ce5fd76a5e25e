-- An identifier in upper case, without its database tag (sp|P1|NAME), taxon (4932.YAL001C), RefSeq version or Phytozome's PACid.
create macro accession_key(written) as
    regexp_replace(
        regexp_replace(
            upper(first_member(written)),
            '^(?:(?:SP|TR)\||(?:GI\|\d+\|)?(?:REF|GB|EMB|DBJ)\||UNIPROTKB:|\d{3,}\.)([A-Z][^|\s]*).*', '\1'
        ),
        '^([A-Z]P_\d+)\.\d+$|\|PACID:\d+\|?$', '\1'
    )
