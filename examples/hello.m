(def main (println "Hello, world!"))
