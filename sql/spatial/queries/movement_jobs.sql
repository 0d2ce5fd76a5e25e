-- Places are compared in each contrast whose conditions both have maps.
select contrast, paired from spatial_contrast order by contrast
