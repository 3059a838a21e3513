(println “hello”)
(println "C:\dir")
(println "\u{d800} \u41")
(println "never closed)
