echo '=> 7'
