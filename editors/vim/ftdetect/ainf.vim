autocmd BufNewFile,BufRead *.ainf setfiletype ainf
