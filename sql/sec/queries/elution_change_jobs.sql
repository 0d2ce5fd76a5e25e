-- Elution is compared in each contrast whose conditions both have runs.
select contrast, paired from contrast semi join sec_contrast using (contrast) order by contrast
